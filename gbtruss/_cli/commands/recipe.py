"""List the GraphBLAS recipes, or print one as a module that stands alone."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the recipe to print")
    parser.add_argument("--method", help="print only this method, without the checks of arguments")


def run(args: argparse.Namespace) -> int:
    from gbtruss._cli import lifting

    if args.name is not None:
        print(lifting.standalone(args.name, args.method), end="")
        return 0
    if args.method is not None:
        raise ValueError("--method needs the NAME of a recipe")
    recipes = lifting.summaries()
    width = max(map(len, recipes))
    for name, summary in recipes.items():
        methods = ", ".join(lifting.methods(name))
        print(f"{name:<{width}}  {summary}" + f" Methods: {methods}." * bool(methods))
    return 0
