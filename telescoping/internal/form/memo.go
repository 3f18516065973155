package form

import "github.com/staircase/staircase/ore/poly"

// A memo holds values that a space has worked out. Each has the facts and the divisors on which it rests, since
// the space may have dropped those meanwhile.
type memo[K comparable, V any] map[K]noted[V]

type noted[V any] struct {
	value    V
	facts    []poly.Rat
	divisors []poly.Poly
}

// get returns the value for a key, and computes it only the first time. A failure is not kept.
func (m memo[K, V]) get(s *Space, key K, compute func() V) V {
	if s.frozen != nil {
		return compute()
	}
	known, ok := m[key]
	facts, divisors := s.facts, s.divisors
	defer func() {
		if !ok {
			known.facts, known.divisors = s.facts, s.divisors
		}
		s.facts, s.divisors = facts, divisors
		for _, fact := range known.facts {
			s.noteFact(fact)
		}
		for _, p := range known.divisors {
			s.NoteDivisor(p)
		}
	}()
	if !ok {
		s.facts, s.divisors = nil, nil
		known.value = compute()
		m[key] = noted[V]{known.value, s.facts, s.divisors}
	}
	return known.value
}
