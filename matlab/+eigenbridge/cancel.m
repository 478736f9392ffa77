function cancel(varargin)
    % EIGENBRIDGE.CANCEL  Ask a job to stop.
    %
    %   EIGENBRIDGE.CANCEL(JOB) or EIGENBRIDGE.CANCEL(ID) returns at once. The job's result
    %   then has the status 'cancelled' and its best point. A job that has ended is left
    %   alone. The option 'Server' is as in EIGENBRIDGE.JOB.
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]});
    %     eigenbridge.cancel(job);
    %     best = eigenbridge.result(job);
    %
    %   See also EIGENBRIDGE.DELETE, EIGENBRIDGE.RESULT.

    [id, options] = eigenbridge.internal.parse_job(varargin, {});
    eigenbridge.internal.ask('CancelJob', options.server, 'job_id', ...
                             eigenbridge.internal.pack_text(id), []);
end
