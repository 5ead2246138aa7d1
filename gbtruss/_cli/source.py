"""The FILE argument and the flags that say how to read it."""

from __future__ import annotations

import argparse

import gbtruss as gt


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    parser.add_argument("--format", help="the file's format, where it cannot be detected")


def read_source(args: argparse.Namespace) -> gt.Graph:
    return gt.read(args.file, format=args.format)
