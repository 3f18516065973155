// Package recall lets the stages of one command keep what they have worked out, in its context. Each stage has a
// memory of its own type, and sees no other. Nothing outlives the context.
package recall
