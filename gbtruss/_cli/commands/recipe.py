"""List the GraphBLAS recipes, or print one as a module that stands alone."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the recipe to print")


def run(args: argparse.Namespace) -> int:
    from gbtruss import _lifting

    if args.name is not None:
        print(_lifting.standalone(args.name), end="")
        return 0
    recipes = _lifting.summaries()
    width = max(map(len, recipes))
    for name, summary in recipes.items():
        print(f"{name:<{width}}  {summary}")
    return 0
