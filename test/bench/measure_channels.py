"""The yardstick for `trace` on four channels: loads them, filters the torque, and measures each at given times."""
import sys

import numpy as np
from scipy.signal import lfilter

time_s, *channels = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
weight = 1 - np.exp(-(time_s[1] - time_s[0]) / (24e3 * 4.7e-6))
print(lfilter([weight], [1, weight - 1], channels[3]).max())
start, first, last = np.searchsorted(time_s, [9, 15, 38])
loads = [channel - channel[:start].mean() for channel in channels]
for load in [*loads, np.sqrt(sum(force**2 for force in loads[:3]))]:
    print(load[first:last].mean(), np.abs(load).max(), load[first:last].std())
