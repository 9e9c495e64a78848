"""Every use of a private part of Streamlit. requirements.txt bounds its version for them."""

from typing import Any
from urllib.parse import urlencode

from streamlit import config, net_util
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.typing import UploadedFile as UploadedFile


def is_from_history() -> bool:
    """Whether the browser's Back or Forward button began this run."""
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


def set_query_quietly(wanted: dict[str, list[str]]) -> None:
    """Set `st.query_params` without telling the browser, which would add an entry to its history."""
    context: Any = get_script_run_ctx()
    context.query_string = urlencode(wanted, doseq=True)
    with context.session_state.query_params() as parameters:
        parameters.clear_with_no_forward_msg(preserve_embed=True)
        for name, texts in wanted.items():
            parameters.set_with_no_forward_msg(name, texts)


def forget_upload(file: UploadedFile) -> None:
    """Free Streamlit's copy of a file. It would hold every file of a visit until that ends."""
    context: Any = get_script_run_ctx()
    context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def stop_address_lookups() -> None:
    """A connection from a foreign page would make Streamlit ask public hosts for this machine's address."""
    for name in ("get_external_ip", "get_internal_ip"):
        getattr(net_util, name)  # once renamed, it must stop the start rather than void the promise
        setattr(net_util, name, lambda: None)


def allow_hosts(names: list[str]) -> None:
    """Add to `server.allowedHosts`, which `st.set_option` refuses to change."""
    config.set_option("server.allowedHosts", [*config.get_option("server.allowedHosts"), *names])
