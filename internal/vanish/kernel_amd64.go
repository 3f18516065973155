//go:build !purego

package vanish

import "golang.org/x/sys/cpu"

// The assembly checks no bounds. The layout keeps every sum of cells within the array, and a
// line of the grid has a multiple of 8 entries.

func addProducts(acc []sums, touched []byte, aCells []uint32, a []lanes, bCells []uint32, b []lanes, narrow bool) {
	if !cpu.X86.HasAVX2 {
		addProductsGo(acc, touched, aCells, a, bCells, b, narrow)
	} else if len(aCells) > 0 && len(bCells) > 0 {
		addProductsAVX2(&acc[0], &touched[0], &aCells[0], &a[0], len(aCells), &bCells[0], &b[0], len(bCells), narrow)
	}
}

func takeSums(out []lanes, acc []sums, cells []uint32, m *moduli) {
	if !cpu.X86.HasAVX2 {
		takeSumsGo(out, acc, cells, m)
	} else if len(cells) > 0 {
		takeSumsAVX2(&out[:len(cells)][0], &acc[0], &cells[0], len(cells), m)
	}
}

func fold(plus, minus, scalars, rows []uint32, m *prime) {
	if n := len(plus); !cpu.X86.HasAVX2 {
		foldGo(plus, minus, scalars, rows, m)
	} else {
		foldAVX2(&plus[0], &minus[:n][0], n, &scalars[0], len(scalars), &rows[:n*len(scalars)][0], m)
	}
}

func multiply(out, a, b, c []uint32, m *prime) {
	if n := len(out); !cpu.X86.HasAVX2 {
		multiplyGo(out, a, b, c, m)
	} else {
		multiplyAVX2(&out[0], &a[:n][0], &b[:n][0], &c[:n][0], n, m)
	}
}

//go:noescape
func foldAVX2(plus, minus *uint32, n int, scalars *uint32, k int, rows *uint32, m *prime)

//go:noescape
func multiplyAVX2(out, a, b, c *uint32, n int, m *prime)

//go:noescape
func addProductsAVX2(acc *sums, touched *byte, aCells *uint32, a *lanes, m int, bCells *uint32, b *lanes, n int, narrow bool)

//go:noescape
func takeSumsAVX2(out *lanes, acc *sums, cells *uint32, n int, m *moduli)
