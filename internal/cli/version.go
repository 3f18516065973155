package cli

import "runtime/debug"

// version is set for a release by
//
//	-ldflags "-X github.com/staircase/staircase/internal/cli.version=v1.0.0"
var version string

// Version returns the release's version or, failing that, what the Go tool recorded.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
