"""Gives `mn` the switches merp-ovs and merp-bmv2, and the link merp.

    sudo mn --custom merp_custom.py --switch merp-ovs --link merp,bw=10 --topo tree,2 --controller remote

mn executes this text with no __file__, and takes every name that it defines for one of its own globals.
"""


def _merp_classes() -> tuple[dict[str, type], dict[str, type]]:
    import os
    import sys

    sys.path.insert(0, os.path.dirname(os.path.realpath(_merp_classes.__code__.co_filename)))
    from merp_mininet import MerpBmv2Switch, MerpLink, MerpOvsSwitch

    merp_links: dict[str, type] = {"merp": MerpLink}
    # Mininet 2.3.0 overlooks a custom file's `links`.
    getattr(sys.modules["__main__"], "LINKS", {}).update(merp_links)
    return {"merp-ovs": MerpOvsSwitch, "merp-bmv2": MerpBmv2Switch}, merp_links


switches, links = _merp_classes()
