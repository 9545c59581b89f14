"""Class tables, quiz exports and answer sheets -> papers."""
