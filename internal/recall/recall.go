package recall

import (
	"context"
	"sync"
)

type (
	contextKey       struct{}
	memoryKey[T any] struct{}
)

// With returns a context with empty memories.
func With(ctx context.Context) context.Context {
	return context.WithValue(ctx, contextKey{}, new(sync.Map))
}

// Of returns the context's memory of a type, which starts as its zero value, or nil if the context keeps none.
// The memory itself is not guarded against concurrent use.
func Of[T any](ctx context.Context) *T {
	memories, ok := ctx.Value(contextKey{}).(*sync.Map)
	if !ok {
		return nil
	}
	memory, _ := memories.LoadOrStore(memoryKey[T]{}, new(T))
	return memory.(*T)
}
