//go:build !amd64 || purego

package vanish

func addProducts(acc []sums, touched []byte, aCells []uint32, a []lanes, bCells []uint32, b []lanes, narrow bool) {
	addProductsGo(acc, touched, aCells, a, bCells, b, narrow)
}

func takeSums(out []lanes, acc []sums, cells []uint32, m *moduli) { takeSumsGo(out, acc, cells, m) }

func fold(plus, minus, scalars, rows []uint32, m *prime) { foldGo(plus, minus, scalars, rows, m) }

func multiply(out, a, b, c []uint32, m *prime) { multiplyGo(out, a, b, c, m) }
