// Package plot draws the course of one solve, and performance profiles, as SVG.
//
// Time and memory are linear in the points drawn, but for a profile's sort.
// Any text is safe to pass, and values that cannot be drawn are left out.
package plot
