package mimo

// A Method is a way to compute a measure.
type Method string

// The methods.
const (
	Auto    Method = "auto"    // the fastest exact method that gives the digits asked for
	Series  Method = "series"  // a series in ball arithmetic
	HGM     Method = "hgm"     // the holonomic gradient method
	Mixture Method = "mixture" // the mixture of gamma laws, in float64
	Sim     Method = "sim"     // Monte Carlo on whole channel matrices
	Gamma   Method = "gamma"   // the central-Wishart approximation
)

// Options control a computation. The zero value gives 10 digits by [Auto] on every core.
type Options struct {
	Method  Method
	Digits  int    // significant digits; 0 means 10
	Samples int64  // channel matrices drawn by Sim; 0 means 1,000,000
	Seed    uint64 // of Sim, whose results do not depend on Workers
	Workers int    // goroutines; 0 means one for each core

	// Progress, if not nil, receives the fraction of the work that is done. Calls do not overlap.
	Progress func(done float64)
}
