//go:build !linux

package modelfile

// Map returns nil: only on Linux can a mapped file be replaced by a copy while it is in use.
func Map(string) (*File, error) { return nil, nil }
