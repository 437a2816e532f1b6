"""What all the C libraries share, and how Python calls them."""
