"""Starts a job. The heavy imports come late, so that Prefect's server loads meanwhile."""

from dataclasses import replace

from tankscreen.pipelines.errors import InputError, ParameterError
from tankscreen.pipelines.flows.job import STARTING, Job, Outcome, Progress
from tankscreen.pipelines.flows.prefect_api import prefect_api
from tankscreen.pipelines.reading.inputs import find_lab_files
from tankscreen.pipelines.store.layout import Store


def launch(job: Job, progress: Progress) -> Outcome:
    if job.cluster:
        if job.direct:
            raise ParameterError("--cluster runs through Prefect, and so not with --direct")
        # Workers have working directories of their own.
        reading = replace(
            job.reading, mapping=job.reading.mapping and job.reading.mapping.resolve()
        )
        inputs = [path.resolve() for path in job.inputs]
        job = replace(job, inputs=inputs, out=job.out.resolve(), reading=reading)
    store = Store(job.out)
    not_lab_files = (job.out, store.parquet, store.database, *job.settings_files)
    lab_files = find_lab_files(job.inputs, not_lab_files)

    if not job.inputs and not store.is_made():
        raise InputError(f"{job.out}: there is no store here; `tankscreen run` makes one")

    progress(STARTING, 0, 1)
    if job.direct:
        from tankscreen.pipelines.flows.screen import screen

        return screen(job, lab_files, progress)

    with prefect_api():
        from tankscreen.pipelines.flows.prefect_flow import screen_with_prefect

        return screen_with_prefect(job, lab_files, progress)
