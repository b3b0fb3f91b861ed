//go:build !amd64 || purego

package asm

func widest() level { return levelGo }
