"""Folders, zips, sheets, documents and rosters -> submissions."""
