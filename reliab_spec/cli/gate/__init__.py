"""What `reliab check` is made of: judging many specs, and summing them up for people and for CI."""
