package creative

import "sync"

// memory is what an equation needs to be set up, solved and recorded. One equation is in use at a time,
// and leaves this to the next: fresh pages would cost more than a small equation does.
type memory struct {
	compiler  compiler
	spent     *equation
	workspace workspace
	box       blackBox
}

var memories = sync.Pool{New: func() any {
	return &memory{compiler: compiler{atoms: map[*atom]slot{}, products: map[[2]int32]slot{}}, spent: new(equation)}
}}

// release ends the search. What is left of the system can still prove its relations.
func (s *system) release() {
	memories.Put(s.memory)
	s.memory = nil
}

// zeros returns n zeros, in the memory of old if they fit.
func zeros[T any](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, n, n+n/2)
	}
	clear(old[:n])
	return old[:n]
}
