"""The addresses at which others can reach this machine. Nothing is sent to find them."""

import socket
from ipaddress import ip_address

import psutil

LOOPBACK = ("localhost", "127.0.0.1", "::1", "0.0.0.0")
_EVERY_INTERFACE = ("", "0.0.0.0", "::")
# A room's network nearly always starts with one of these. Docker's and a VPN's mostly do not.
_LIKELY = ("192.168.", "10.")


def machine_addresses() -> list[str]:
    """Return the IPv4 addresses of the networks that this machine is on, with the likeliest to be a room's first."""
    try:
        is_up = {name: state.isup for name, state in psutil.net_if_stats().items()}
        interfaces = [own for name, own in psutil.net_if_addrs().items() if is_up.get(name)]
    except OSError:  # which some sandboxes raise
        return []
    found = [ip_address(one.address) for own in interfaces for one in own if one.family == socket.AF_INET]
    usable = [str(address) for address in found if not (address.is_loopback or address.is_link_local)]
    return sorted(usable, key=lambda address: [not address.startswith(start) for start in _LIKELY])


def for_the_room(listening_on: str, public: str) -> list[str]:
    """Return the hosts that a phone could open, given Streamlit's `server.address` and `browser.serverAddress`."""
    if public not in LOOPBACK:
        return [public]
    if listening_on in _EVERY_INTERFACE:
        return machine_addresses()
    return [] if listening_on in LOOPBACK else [listening_on]
