// Package trial tests a statement by evaluating both its sides, with package direct, at the points
// where it is most likely to fail: the corner of its integers' range, each exceptional integer and its
// neighbours however far out, both sides of each singular point and edge, and values of either sign.
//
// The points are read off the formulas, and are the same in every run. Nothing that was derived from
// the statement is used, except as a hint where to look. A failure can be trusted; agreement is
// evidence, not a proof.
//
// # Points
//
// For integers, the formulas give lines: the zeros of denominators and of the hints, the sign changes of the
// arguments of binomials, factorials and Pochhammer symbols, and the edges of the domain. A sum adds the places where
// two lines in its variable meet, or one meets a limit, or its length reaches a degree of its term. An integral adds
// those where degrees, frequencies or exponents are equal or cancel. The first points on each line and beside it are
// tried, and those where lines meet.
//
// For real names, the zeros of the same forms, of radicands and of discriminants cut each axis, as do 0 and a radius
// of convergence. Each piece gets a value near each end. The values are odd multiples of a power of 1/2 that differs
// from name to name, so that no small combination of them is an integer.
//
// # Verdicts
//
// Sides without quadrature or series are compared in fractions, or in balls to an error below 2⁻¹¹⁰. Others are
// screened in machine arithmetic, to about nine digits, and go to big floats where that tells nothing.
//
// A statement fails if the sides differ in fractions or proven balls, or by 256 times the estimated error at two
// precisions, or if one is undefined or diverges; and the same holds at a second choice of the real names. It agrees
// if no point failed, and one was compared to five digits of its largest term, or was 0 within an error that shrank
// with the precision. It is undecided if no point could be compared, a failure could not be confirmed, or the budget
// did not reach a point on a line.
//
// The quick test, which every result gets, has a budget of about 0.2 s, and four times that to confirm a failure. The
// thorough one, which seeks a counterexample, has ten times as much. Three nested infinite operations are beyond
// either, except that a triple integral of an elementary product is screened, to six digits. A difference there leaves a doubt.
package trial
