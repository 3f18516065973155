// Package hugepages, when imported, asks Linux to back the start of the heap with huge pages.
//
// A short command spends a third of its time on the first touch of 4 kB pages. The runtime maps its heap in small
// pieces, which forget earlier advice, and has no call to map more. But a goroutine with a large stack makes it map
// a long stretch without touching it, and hands that to the heap when it ends. If a runtime behaves otherwise, or
// the system has no huge pages, only the gain is lost.
//
// The package imports little, so that it is initialised before those that allocate much.
package hugepages
