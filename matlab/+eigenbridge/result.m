function r = result(varargin)
    % EIGENBRIDGE.RESULT  Wait for a job's result.
    %
    %   R = EIGENBRIDGE.RESULT(JOB) or EIGENBRIDGE.RESULT(ID) returns what EIGENBRIDGE.SOLVE
    %   would have, as often as it is asked. It waits out a dropped connection or a restart
    %   of the server. Ctrl-C leaves the job running.
    %
    %   R = EIGENBRIDGE.RESULT(JOB, NAME, VALUE, ...) sets options, in any case:
    %     Timeout        seconds after which to raise eigenbridge:timeout if the job has
    %                    not ended; it goes on (Inf)
    %     Problem        the job's problem, built again, so that EIGENBRIDGE.VALUE works in
    %                    a session that did not submit it
    %     Server         as in EIGENBRIDGE.SOLVE (for a struct, JOB.server)
    %
    %   Example:
    %     job = eigenbridge.submit({[2 1; 1 0], [1 0; 0 -1]});
    %     r = eigenbridge.result(job, 'Timeout', 60);
    %
    %   See also EIGENBRIDGE.SUBMIT, EIGENBRIDGE.WATCH, EIGENBRIDGE.JOB.

    [id, options] = eigenbridge.internal.parse_job(varargin, {'Timeout', 'Problem'});
    r = eigenbridge.internal.awaited(id, options);
end
