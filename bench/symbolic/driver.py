"""Times one call of ore_algebra. The job is JSON on stdin; results are lines that start with @."""
import json
import os
import sys
import time

from sage.all import ZZ, PolynomialRing, sage_eval
from ore_algebra import OreAlgebra

# A first small call loads what Sage loads lazily, so that it is not timed.
warm = OreAlgebra(PolynomialRing(ZZ, "u,v"), "Du", "Dv")
warm.ideal([warm("Du+v^2"), warm("Dv+2*u*v")]).ct(warm("Dv"))

job = json.load(sys.stdin)
ring = PolynomialRing(ZZ, job["symbols"])
algebra = OreAlgebra(ring, *job["operators"])
names = dict(zip(job["symbols"] + job["operators"], [*ring.gens(), *algebra.gens()]))
inputs = [algebra(sage_eval(text, locals=names)) for text in job["input"]]
operation, valid = job["operation"], True

if operation == "telescope":
    over = job["operators"][-1]
    delta = names[over] - 1 if over.startswith("S") else names[over]
    ideal = algebra.ideal(algebra.ideal(inputs).groebner_basis())

start = time.process_time()
if operation == "telescope":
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
seconds = time.process_time() - start

print("\n@seconds", seconds)
print("@valid", str(valid).lower())
for operator in answer:
    print("@operator", operator)
sys.stdout.flush()
os._exit(0)  # Sage can abort while it shuts down.
