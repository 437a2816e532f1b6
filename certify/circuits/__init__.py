"""What Stim makes of a circuit, and what its distance means. Stim itself runs only in a child process."""
