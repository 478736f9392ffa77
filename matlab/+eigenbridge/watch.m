function r = watch(job, varargin)
    % EIGENBRIDGE.WATCH  Follow a job's iterates, and return its result.
    %
    %   R = EIGENBRIDGE.WATCH(JOB) or EIGENBRIDGE.WATCH(ID) prints the iteration table,
    %   first what is past and then as it grows. R is as in EIGENBRIDGE.SOLVE. A dropped
    %   connection resumes with no gap or repeat. Ctrl-C leaves the job running.
    %
    %   R = EIGENBRIDGE.WATCH(JOB, NAME, VALUE, ...) sets options, in any case:
    %     From           the number of the first iterate to show (0)
    %     Verbose        print the iteration table (true)
    %     Plot           plot convergence (false)
    %     OnIterate      a function of each iterate; returning true cancels the job
    %     Problem, Server   as in EIGENBRIDGE.RESULT
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]});
    %     r = eigenbridge.watch(job, 'From', 1);
    %
    %   See also EIGENBRIDGE.SUBMIT, EIGENBRIDGE.RESULT, EIGENBRIDGE.CANCEL.

    if nargin < 1
        job = [];
    end
    names = {'From', 'Verbose', 'Plot', 'OnIterate', 'Problem'};
    [id, options] = eigenbridge.internal.parse_job([{job, 'Verbose', true}, varargin], names);
    r = eigenbridge.internal.awaited(id, options);
end
