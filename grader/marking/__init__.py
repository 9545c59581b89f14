"""Rubric + submission -> marks. Pure: nothing here touches a file."""
