"""Simulates the benchmark's channel with batched NumPy. Prints: variant, CPU seconds, outage."""
import sys
import time

import numpy as np

NR, NT, K, SNR, TAU = 6, 4, 10**0.7, 10**1.8, 10**0.82
SPREAD, CENTRE = np.radians(52), np.radians(5)
samples, repeats = map(int, sys.argv[1:])

offsets = np.linspace(-np.pi, np.pi, 20001)
weights = np.exp(-np.sqrt(2) * abs(offsets) / SPREAD)
steering = np.exp(1j * np.pi * np.outer(np.arange(NT), np.sin(CENTRE + offsets)))
correlation = (steering * weights / weights.sum()) @ steering.conj().T
colour = np.linalg.cholesky(correlation).conj().T * np.sqrt(0.5 / (K + 1))
mean = np.sqrt(K / (K + 1)) * np.outer(np.ones(NR), np.exp(-1j * np.pi * np.arange(NT) * np.sin(CENTRE)))


def by_inverse(h):
    return 1 / np.linalg.inv(h.conj().transpose(0, 2, 1) @ h)[:, 0, 0].real


def by_cholesky(h):
    h = h[:, :, ::-1]
    return np.linalg.cholesky(h.conj().transpose(0, 2, 1) @ h)[:, -1, -1].real ** 2


def simulate(gain, batch):
    random, outages, start = np.random.default_rng(1), 0, time.process_time()
    for first in range(0, samples, batch):
        size = min(batch, samples - first)
        white = random.standard_normal((size * NR, 2 * NT)).view(complex)
        outages += np.count_nonzero(SNR * gain(mean + (white @ colour).reshape(size, NR, NT)) <= TAU)
    return time.process_time() - start, outages / samples


for way in by_inverse, by_cholesky:
    for length in 250, 1000, 4000:
        print(f"{way.__name__}/{length}", *min(simulate(way, length) for _ in range(repeats)))
