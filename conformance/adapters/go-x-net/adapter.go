// Go's x/net/http2/hpack behind the hpackcheck adapter protocol (docs/adapters.md).
// The package does not show its table. A panic is left to crash the adapter.
package main

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/net/http2/hpack"
)

type context interface {
	answer(verb string, words []string) (string, error)
}

type decoder struct {
	*hpack.Decoder
	limit uint64
}

func (d *decoder) answer(verb string, words []string) (string, error) {
	switch verb {
	case "decode":
		return d.decode(words)
	case "resize":
		d.SetAllowedMaxDynamicTableSize(uint32(number(words[0])))
	case "limit":
		d.limit = number(words[0])
	default:
		return "unsupported", nil
	}
	return "ok", nil
}

// As in http2.Framer, a list over the limit turns emitting off, which keeps the table in step.
func (d *decoder) decode(fragments []string) (string, error) {
	reply := []string{"ok"}
	var size uint64
	d.SetEmitEnabled(true)
	d.SetEmitFunc(func(field hpack.HeaderField) {
		reply = append(reply, writeField(field))
		size += uint64(field.Size())
		d.SetEmitEnabled(size <= d.limit)
	})
	for _, fragment := range fragments {
		if _, err := d.Write(octets(fragment)); err != nil {
			return "", err
		}
	}
	if !d.EmitEnabled() {
		reply = []string{"refused"}
	}
	return strings.Join(reply, " "), d.Close()
}

type encoder struct {
	*hpack.Encoder
	block *bytes.Buffer
}

func (e *encoder) answer(verb string, words []string) (string, error) {
	switch verb {
	case "encode":
		e.block.Reset()
		for _, word := range words {
			if err := e.WriteField(readField(word)); err != nil {
				return "", err
			}
		}
		return "ok " + hex.EncodeToString(e.block.Bytes()), nil
	case "resize":
		e.SetMaxDynamicTableSize(uint32(number(words[0])))
		return "ok", nil
	}
	return "unsupported", nil
}

func open(role, format string) (context, string) {
	if format != "rfc7541" {
		return nil, "unsupported"
	}
	if role == "decoder" {
		return &decoder{hpack.NewDecoder(4096, nil), math.MaxUint64}, "ok"
	}
	block := new(bytes.Buffer)
	e := &encoder{hpack.NewEncoder(block), block}
	e.SetMaxDynamicTableSizeLimit(math.MaxUint32) // As large a table as the peer offers.
	return e, "ok"
}

func readField(word string) hpack.HeaderField {
	parts := strings.Split(word, ":")
	name, value := octets(parts[0]), octets(parts[1])
	return hpack.HeaderField{Name: string(name), Value: string(value), Sensitive: len(parts) > 2}
}

func writeField(field hpack.HeaderField) string {
	word := fmt.Sprintf("%x:%x", field.Name, field.Value)
	if field.Sensitive {
		word += ":n"
	}
	return word
}

func octets(word string) []byte { return must(hex.DecodeString(word)) }
func number(word string) uint64 { return must(strconv.ParseUint(word, 10, 64)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	var live context
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, math.MaxInt)
	for lines.Scan() {
		words := strings.Fields(lines.Text())
		var reply string
		var err error
		switch {
		case words[0] == "hello":
			reply = "ok go-x-net never-indexed"
		case words[0] == "new":
			live, reply = open(words[1], words[2])
		case live == nil:
			reply = "error there is no live context"
		default:
			if reply, err = live.answer(words[0], words[1:]); err != nil {
				live, reply = nil, "error "+err.Error()
			}
		}
		fmt.Println(reply) // os.Stdout is not buffered.
	}
}
