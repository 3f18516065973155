package lanes

import (
	"math/big"
	"slices"
)

// Value stands for a quantity of a computation: an integer, an input, or what is made of others.
type Value int32

// The integers that every computation has.
const (
	Zero Value = iota
	One
)

// Product is one term of a sum.
type Product [2]Value

// Builder records a computation. The zero Builder is ready for Reset.
type Builder struct {
	values   []value
	products []Product
	inputs   []Value
	numbers  []number
	words    []big.Word
	short    [2*shortest + 1]Value // the integers up to that magnitude, once they are there
}

// shortest bounds the integers that are recorded only once.
const shortest = 64

// number is an integer with its magnitude in a run of words.
type number struct {
	start, end int32
	negative   bool
}

type value struct {
	kind kind
	late bool
	// The products of a sum, or for an inverse the one whose first factor is inverted; the number of an integer.
	start, end int32
	// stage is the number of inversions, one after another, that it needs.
	stage int32
}

type kind uint8

const (
	integer kind = iota
	input
	sum
	inverse
)

// Reset begins a computation with so many inputs. The programs of earlier ones stay valid.
func (b *Builder) Reset(inputs int) {
	*b = Builder{values: b.values[:0], products: b.products[:0], inputs: b.inputs[:0], numbers: b.numbers[:0], words: b.words[:0]}
	b.number(nil, false)
	b.short[shortest+1] = b.number([]big.Word{1}, false)
	for range inputs {
		b.inputs = append(b.inputs, b.add(value{kind: input}))
	}
}

// room doubles a list that cannot take n more entries, where append would add a quarter.
func room[T any](list []T, n int) []T {
	if len(list)+n > cap(list) {
		return slices.Grow(list, max(len(list), n, 128))
	}
	return list
}

func (b *Builder) add(v value) Value {
	b.values = append(room(b.values, 1), v)
	return Value(len(b.values) - 1)
}

// Size returns the number of products so far.
func (b *Builder) Size() int { return len(b.products) }

// Input returns the i-th input.
func (b *Builder) Input(i int) Value { return b.inputs[i] }

// Int returns an integer.
func (b *Builder) Int(n int64) Value { return b.Big(big.NewInt(n)) }

// Big returns an integer, which it copies.
func (b *Builder) Big(n *big.Int) Value {
	small := n.Int64()
	if !n.IsInt64() || small < -shortest || small > shortest {
		return b.number(n.Bits(), n.Sign() < 0)
	}
	if small != 0 && b.short[shortest+small] == Zero {
		b.short[shortest+small] = b.number(n.Bits(), small < 0)
	}
	return b.short[shortest+small]
}

func (b *Builder) number(magnitude []big.Word, negative bool) Value {
	b.numbers = append(room(b.numbers, 1), number{int32(len(b.words)), int32(len(b.words) + len(magnitude)), negative})
	b.words = append(room(b.words, len(magnitude)), magnitude...)
	return b.add(value{kind: integer, start: int32(len(b.numbers) - 1)})
}

// Mul returns x·y.
func (b *Builder) Mul(x, y Value) Value { return b.Sum(Product{x, y}) }

// Sum returns the sum of the products.
func (b *Builder) Sum(products ...Product) Value {
	carried := Zero
	b.products = room(b.products, len(products)+1)
	for {
		start, stage := len(b.products), b.values[carried].stage
		if carried != Zero {
			b.products = append(b.products, Product{One, carried})
		}
		for ; len(products) > 0 && len(b.products)-start < mostProducts; products = products[1:] {
			x, y := products[0][0], products[0][1]
			if x == Zero || y == Zero {
				continue
			}
			if y == One || x != One && b.values[y].kind == integer {
				x, y = y, x
			}
			b.products, stage = append(b.products, Product{x, y}), max(stage, b.values[x].stage, b.values[y].stage)
		}
		switch own := b.products[start:]; {
		case len(own) == 0:
			return Zero
		case len(own) == 1 && own[0][0] == One:
			b.products = b.products[:start]
			return own[0][1]
		}
		if carried = b.add(value{sum, false, int32(start), int32(len(b.products)), stage}); len(products) == 0 {
			return carried
		}
	}
}

// Late returns x, which will wait for the stage that first needs it. A program runs in stages between
// its inversions, each in the order of recording, and other values come as early as they can.
func (b *Builder) Late(x Value) Value {
	b.values[x].late = b.values[x].kind == sum
	return x
}

// Inverse returns 1/x. A [Machine] fails where x is 0, if an output needs this.
func (b *Builder) Inverse(x Value) Value {
	b.products = append(b.products, Product{x, One})
	return b.add(value{inverse, false, int32(len(b.products) - 1), int32(len(b.products)), b.values[x].stage + 1})
}
