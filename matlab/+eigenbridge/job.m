function current = job(varargin)
    % EIGENBRIDGE.JOB  Describe a job as it stands, without waiting.
    %
    %   JOB = EIGENBRIDGE.JOB(JOB) or EIGENBRIDGE.JOB(ID) returns a struct:
    %     id, name       the server's name for the job, and the user's
    %     state          'queued', 'running', 'finished' (it has a result, of any status)
    %                    or 'failed' (it has an error)
    %     detached       true if it was submitted, false for a solve that someone waits for
    %     submitted, started, ended   seconds since 1970 in UTC; NaN until then
    %     iteration, objective        the latest; NaN before the first
    %     status, message             those of its result; '' until then
    %     warning        not empty if the server could not store the result
    %     server         where the job is; '' for the private server
    %
    %   The option 'Server' is as in EIGENBRIDGE.SOLVE. Its default for a struct is
    %   JOB.server. A job that the server does not know raises eigenbridge:notFound.
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]});
    %     job = eigenbridge.job(job.id);
    %     disp(job.state)
    %
    %   See also EIGENBRIDGE.JOBS, EIGENBRIDGE.SUBMIT, EIGENBRIDGE.RESULT.

    [id, options] = eigenbridge.internal.parse_job(varargin, {});
    response = eigenbridge.internal.ask('GetJob', options.server, 'job_id', ...
                                        eigenbridge.internal.pack_text(id), []);
    current = eigenbridge.internal.as_jobs(response.job, options.server);
end
