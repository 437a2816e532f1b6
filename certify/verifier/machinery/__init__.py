"""Cores, clocks and the command line. Nothing here knows why a claim is true."""
