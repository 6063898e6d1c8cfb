"""What each run changed."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import OfAnalyte, OfMedium, OfPathway, OfSample, OfSite, WithUnit


class _OfRun(Table):
    run_id: int = column("The run.")


class _Caused(Table):
    cause: str = column("toxicity, site_parameters, rules or data; or several, between commas.")


class _Change(Table):
    change: str = column("new_exceedance or cleared.", isin=("new_exceedance", "cleared"))
    old_limit: float = optional("The limit before. Null if none applied, or there was no result.")
    new_limit: float = optional("The limit after, likewise.")
    old_value: float = optional("The result before.")
    new_value: float = optional("The result after.")


class Changes(WithUnit, _Caused, _Change, OfPathway, OfAnalyte, OfMedium, OfSample):
    """A comparison with a limit whose outcome the latest run changed. A first run has none."""


class ChangeHistory(Changes, _OfRun):
    """A comparison with a limit whose outcome some run changed."""


class _Statuses(Table):
    old_status: str = optional("Its status before. Null for a new site.")
    new_status: str = optional("Its status after. Null for a site that has left the store.")
    new_exceedances: int = column("Its comparisons that newly exceed.")
    cleared: int = column("Those that no longer do.")
    reason: str = optional("What decides the new status.")


class SiteChanges(_Caused, _Statuses, OfSite):
    """A site whose status or exceedances the latest run changed. A first run has none."""


class StatusHistory(SiteChanges, _OfRun):
    """A site that some run added or changed. Its last row up to a run gives its status then."""
