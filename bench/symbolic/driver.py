"""Times ore_algebra on one job, which is JSON on stdin. Results are lines that start with @."""
import gc
import json
import os
import sys
import time

from sage.all import ZZ, PolynomialRing, sage_eval
from ore_algebra import OreAlgebra

job = json.load(sys.stdin)
ring = PolynomialRing(ZZ, job["symbols"])
algebra = OreAlgebra(ring, *job["operators"])
names = dict(zip(job["symbols"] + job["operators"], [*ring.gens(), *algebra.gens()]))
operation = job["operation"]


def solve(inputs):
    """Returns the seconds, the operators, and whether their certificates hold."""
    valid, start = True, time.process_time()
    if operation == "telescope":
        over = job["operators"][-1]
        delta = names[over] - 1 if over.startswith("S") else names[over]
        ideal = algebra.ideal(algebra.ideal(inputs).groebner_basis())
        start = time.process_time()
        answer, certificates = ideal.ct(delta, certificates=True)
        for telescoper, certificate in zip(answer, certificates):
            whole = certificate.parent()
            valid = valid and (whole(telescoper) - whole(delta) * certificate).reduce(ideal).is_zero()
    elif operation == "groebner":
        answer = algebra.ideal(inputs).groebner_basis()
    elif operation == "lclm":
        answer = [inputs[0].lclm(inputs[1])]
    elif operation == "product":
        answer = [inputs[0].symmetric_product(inputs[1])]
    else:
        answer = [inputs[0].symmetric_power(int(operation[len("power"):]))]
    return time.process_time() - start, answer, valid


# A first run also pays for what Sage loads and sets up lazily, so a short job gets three.
gc.freeze()
times = []
while len(times) < 3 and sum(times) < 4:
    seconds, answer, valid = solve([algebra(sage_eval(text, locals=names)) for text in job["input"]])
    times.append(seconds)

print("\n@seconds", min(times))
print("@valid", str(valid).lower())
for operator in answer:
    print("@operator", operator)
sys.stdout.flush()
os._exit(0)  # Sage can abort while it shuts down.
