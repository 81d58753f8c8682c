"""`python -m reliab_spec` is `reliab`."""

from reliab_spec.cli import main

if __name__ == "__main__":
    main()
