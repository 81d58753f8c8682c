"""What every stage shares: errors, field types, languages, limits and safe writing."""
