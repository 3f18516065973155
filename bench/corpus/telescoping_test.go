package corpus

import "testing"

func BenchmarkTelescoping(b *testing.B) {
	for _, t := range must(ReadTelescoping("../../testdata/reference/telescoping.json")) {
		b.Run(t.ID, func(b *testing.B) {
			for b.Loop() {
				must(t.Run(b.Context()))
			}
		})
	}
}
