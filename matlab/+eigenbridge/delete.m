function delete(varargin)
    % EIGENBRIDGE.DELETE  Remove a job and its result from the server.
    %
    %   EIGENBRIDGE.DELETE(JOB) or EIGENBRIDGE.DELETE(ID) needs a job that has ended or been
    %   cancelled, and otherwise raises eigenbridge:failedPrecondition. The option 'Server'
    %   is as in EIGENBRIDGE.JOB.
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]});
    %     r = eigenbridge.result(job);
    %     eigenbridge.delete(job);
    %
    %   See also EIGENBRIDGE.CANCEL, EIGENBRIDGE.JOBS.

    [id, options] = eigenbridge.internal.parse_job(varargin, {});
    eigenbridge.internal.ask('DeleteJob', options.server, 'job_id', ...
                             eigenbridge.internal.pack_text(id), []);
end
