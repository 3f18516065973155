package check

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
)

// Whether a step holds depends only on it and on the steps before it. The certificates of one file
// often begin alike, so each such beginning is checked once.

// Memory holds the steps that its Verify has confirmed. It makes it cheap to check a file again, once
// the conditions that were missing are added. The zero Memory is ready for use, by one goroutine.
type Memory struct{ steps map[chainKey]confirmed }

// chainKey is a digest of some steps in their order.
type chainKey [sha256.Size]byte

func (k chainKey) then(step Step) chainKey {
	sentences := step.Domain.Sentences()
	step.Conditions = append([]string{}, lists.Without(step.Conditions, sentences...)...)
	// What %#v would show as an address is written first. The coefficients may be long, and are not quoted.
	hash, buffer := sha256.New(), make([]byte, 1<<10)
	hash.Write(k[:])
	write := func(text string) string {
		hash.Write(append(strconv.AppendInt(buffer[:0], int64(len(text)), 10), ':'))
		for text != "" {
			n := copy(buffer, text)
			hash.Write(buffer[:n])
			text = text[n:]
		}
		return ""
	}
	write(asJSON(step.Domain, len(step.Domain) > 0))
	write(fmt.Sprintf("%#v", step.Over))
	step.Domain, step.Over = nil, nil
	step.Relations = lists.Map(step.Relations, func(r Relation) Relation {
		write(asJSON(r.Reduction, r.Reduction != nil))
		r.Telescoper = lists.Map(r.Telescoper, func(t Term) Term { return Term{write(t.Coefficient), t.Monomial} })
		r.Certificate = lists.Map(r.Certificate, func(p Part) Part { return Part{write(p.Coefficient), write(p.Function)} })
		r.Reduction = nil
		return r
	})
	write(fmt.Sprintf("%#v", step))
	return chainKey(hash.Sum(nil))
}

// asJSON returns the text of a value that is present. The encoder takes long to start.
func asJSON[T any](value T, present bool) string {
	if !present {
		return ""
	}
	text, err := json.Marshal(value)
	if err != nil {
		malformed("%s", printable(err.Error()))
	}
	return string(text)
}

// confirmed is a step that has been checked, with the conditions that the file states for it and with
// what was assumed.
type confirmed struct {
	function
	stated  domain.Domain
	assumed []string
}

// remember keeps a step that follows the earlier ones. What was confirmed is also the step with its missing
// conditions stated, since the proof took them for granted.
func (c *checker) remember(earlier chainKey, step Step, done confirmed) {
	c.shared[c.chain] = done
	if len(done.missing) > 0 && len(done.assumed) == 0 {
		step.Domain, done.stated = step.Domain.With(done.missing...), done.stated.With(done.missing...)
		done.conditions, done.missing = done.conditions.With(done.missing...), nil
		c.shared[earlier.then(step)] = done
	}
}

// The relations of an integral hold on every open part of the domain on which they were confirmed, whatever it is called.
// The proof of a closed form states the step of the equation again in that way.

// thenAnywhere is the key of a step apart from its name and its conditions.
func (k chainKey) thenAnywhere(step Step) chainKey {
	step.Name, step.Domain, step.Conditions = "", nil, nil
	return chainKey(sha256.Sum256(fmt.Appendf(nil, "anywhere %x", k.then(step))))
}

// mayNarrow reports whether f is a definite integral with nothing discrete about it.
func (c *checker) mayNarrow(f *function) bool {
	return c.format > 1 && f.operation == "integral" && f.limited && !slices.Contains(f.shift, true) && len(f.start)+len(f.nonnegative)+len(f.bases) == 0
}

// narrows reports whether the step of f has been confirmed on a domain that holds that of f as an open part.
func (c *checker) narrows(earlier chainKey, step Step, f *function) bool {
	if !c.mayNarrow(f) || f.domain().Has(f.over) {
		return false
	}
	wider, ok := c.shared[earlier.thenAnywhere(step)]
	if !ok {
		return false
	}
	needs, implied := wider.domain().With(wider.missing...), false
	open := every(f.domain(), func(d domain.Condition) bool {
		_, rational := d.Rat()
		return rational && d.Relation == domain.Positive || slices.ContainsFunc(needs, d.Equal)
	})
	if !open {
		return false
	}
	obstacles(func() { implied = every(needs, c.scope(f.generic()).given(f.domain()).implies) })
	if implied {
		f.conditional = wider.conditional || slices.ContainsFunc(f.conditions, f.bindsCalls)
	}
	return implied
}
