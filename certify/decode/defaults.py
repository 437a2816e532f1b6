"""Choices that the command line shows in its help, and so needs without importing NumPy."""

from typing import Literal

NoiseModel = Literal["depolarizing", "independent"]
NOISE_MODELS: tuple[NoiseModel, NoiseModel] = ("depolarizing", "independent")

MAX_ITER = 30
RESTARTS = 30
