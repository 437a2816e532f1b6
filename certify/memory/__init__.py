"""From a CSS code to memory circuits whose distance is certified."""
