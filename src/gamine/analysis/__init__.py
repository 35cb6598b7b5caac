"""What the commands and the report share: tables, analyses, warnings and sentences."""
