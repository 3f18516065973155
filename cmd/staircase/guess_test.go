package main

import "testing"

func TestGuess(t *testing.T) {
	checkInvocations(t, []invocation{
		{"guess -shift n testdata/apery.txt", 0, "guess: (n^3+6*n^2+12*n+8)*Sn^2-(34*n^3+153*n^2+231*n+117)*Sn+n^3+3*n^2+3*n+1\n"},
		{"guess -shift k -start 1 -1, 2, -6, 24, -120, 720, -5040", 0, "guess: Sk+k+1\nannihilates the terms for k >= 1\n"},
		{"guess -diff x -format json 1,1,1/2,1/6,1/24,1/120,1/720", 0, `"operator": "Dx-1"`},
		{"guess -shift n 0,1", 2, "too few terms"},
		{"guess -shift n 3,1,4,1,5,9,2,6,5,3,5", 1, "no equation found"},
		{"guess -shift n -start 1 testdata/apery.txt", 2, "indices start at 0"},
		{"guess -shift n missing.txt", 2, "missing.txt"},
		{"guess -shift n -diff x 1,2,3", 2, "either"},
	})
}
