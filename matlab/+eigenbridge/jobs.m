function list = jobs(varargin)
    % EIGENBRIDGE.JOBS  List a server's jobs, oldest first.
    %
    %   LIST = EIGENBRIDGE.JOBS() returns a struct array, as EIGENBRIDGE.JOB describes it.
    %   With no output it prints a table. The option 'Server' is as in EIGENBRIDGE.SOLVE.
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]}, 'Name', 'pencil');
    %     eigenbridge.jobs()
    %
    %   See also EIGENBRIDGE.JOB, EIGENBRIDGE.SUBMIT, EIGENBRIDGE.DELETE.

    options = eigenbridge.internal.parse_options(varargin, {});
    response = eigenbridge.internal.ask('ListJobs', options.server, ' ', [], []);
    found = eigenbridge.internal.as_jobs(response.jobs, options.server);
    if nargout > 0
        list = found;
        return
    end
    width = max([2, cellfun('length', {found.id})]);
    fprintf('%-*s  %-8s  %-10s  %9s  %15s  %s\n', ...
            width, 'id', 'state', 'status', 'iteration', 'objective', 'name');
    for k = 1:numel(found)
        job = found(k);
        fprintf('%-*s  %-8s  %s  %9d  %15.8g  %s\n', width, job.id, job.state, ...
                [job.status, blanks(10 - numel(job.status))], job.iteration, job.objective, ...
                eigenbridge.internal.printable(job.name));
    end
end
