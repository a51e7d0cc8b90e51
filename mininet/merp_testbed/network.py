"""Builds the plan's network in Mininet."""

from mininet.net import Mininet

from . import hosts, links
from .plan import Plan
from .switches import KINDS


def build(plan: Plan) -> Mininet:
    """Port P of node N is the interface N-ethP."""
    # Mininet's own initialisation raises kernel limits for the whole machine, and leaves them raised.
    Mininet.inited = True
    net = Mininet(controller=None, build=False)
    hosts.silence_ipv6()
    switches = KINDS[plan.switch_kind](plan)
    for host in plan.hosts:
        hosts.silence_ipv6(net.addHost(host.name, ip=f"{host.ip}/8", mac=host.mac).pid)
    for number, name in enumerate(plan.switches, start=1):
        switches.add(net, name, number)
    rates_bps: dict[str, int] = {}
    for cable in plan.cables:
        link = net.addLink(cable.a, cable.b, port1=cable.a_port, port2=cable.b_port)
        rates_bps |= {end.name: cable.rate_bps for end in (link.intf1, link.intf2)}
    net.build()
    ports = [port for switch in net.switches for port in switch.intfNames() if port != "lo"]
    links.disable_offloads(ports)
    switches.start(net)
    for host in plan.hosts:
        node = net[host.name]
        hosts.configure(host, node.defaultIntf().name, plan.hosts, node.pid)
        links.disable_offloads(node.intfNames(), node.pid)
        links.shape({port: rates_bps[port] for port in node.intfNames()}, plan.shaping, node.pid)
    if not switches.sets_up_queues:
        links.shape({port: rates_bps[port] for port in ports}, plan.shaping)
    return net
