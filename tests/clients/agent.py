#!/usr/bin/env python3
"""Has the official Python client of the Model Context Protocol list and call every tool.

usage: agent.py BINARY PROJECT

PROJECT is a repository with the demo shop.
"""

import asyncio
import shutil
import sys
from pathlib import Path

from mcp import ClientSession, StdioServerParameters, stdio_client


async def call_every_tool(session: ClientSession, project: Path) -> None:
    original = project / "billing/invoice.py"
    shutil.copy(original, project / "copy.py")
    calls = {
        "find_similar_code": ({"code": original.read_text()}, "billing/invoice.py"),
        "check_change": ({}, "added: copy.py"),
        "worst_clones": ({"limit": 1}, "1. error"),
    }
    await session.initialize()
    listed = await session.list_tools()
    assert [tool.name for tool in listed.tools] == list(calls)
    for name, (arguments, expected) in calls.items():
        (answer,) = (await session.call_tool(name, arguments)).content
        print(f"{name}: {answer.text}")
        assert expected in answer.text


async def main(binary: str, project: str) -> None:
    server = StdioServerParameters(command=binary, args=["mcp", "--no-cache", project])
    async with stdio_client(server) as streams, ClientSession(*streams) as session:
        await call_every_tool(session, Path(project))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    asyncio.run(main(*sys.argv[1:]))
