// Package text holds what every reader of model files needs: decompression,
// encodings, line ends, numbers (also in JSON), names, warnings and limits.
//
// A [Scanner] takes plain, gzip or bzip2 input in UTF-8, UTF-16, UTF-32 or
// Windows-1252, and returns its lines as UTF-8 with ASCII spaces. It holds one
// chunk at a time, and allocates nothing for a line.
package text
