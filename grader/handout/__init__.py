"""What each student is handed, and what the instructor keeps of it."""
