"""Run jobs and answer questions.

`farkas worker` is three layers of processes:

    keeper        renews leases, enforces limits, reaps; it never computes, so it never starves
      consumer    Celery's main process, which takes messages from Redis
        runner …  Celery's pool; each claims a task, does the work and stores the outcome

A runner shows the keeper what it is doing through a seat in shared memory.
"""
