// Package parallel spreads a loop over the cores once it proves long enough.
package parallel
