"""What a method is, and the code that several methods share."""
