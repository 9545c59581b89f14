"""The record of the numbers that each student was dealt."""
