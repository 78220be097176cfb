"""What is said of a result when its card or program has no check at all."""


def not_checked(how_to_audit: str | None) -> str:
    """Take what the user does to start the audit, or None if it is on, and give the reason."""
    reason = "this program is not checked"
    if how_to_audit is None:
        return f"{reason}; the audit finds rounding errors, but not a wrong program"
    return f"{reason}; {how_to_audit} for its sound digits"
