"""The lesson and the teaching guide's runs, which the app and the static site both show."""
