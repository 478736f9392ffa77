function [responses, failure] = receive(call, varargin)
    % Wait for the next responses of a sweep or a call, or with true for a call's last.
    % A failure is raised unless asked for.
    flat = 0;
    while flat(1) == 0
        % Ctrl-C acts only between Java calls.
        flat = javaMethod('poll', call, 0.02, varargin{:});
    end
    responses = eigenbridge.internal.decode(flat(:));
    failure = [];
    if iscell(responses)
        failure = struct('identifier', ['eigenbridge:', responses{1}], ...
                         'message', eigenbridge.internal.printable(responses{2}));
        if nargout < 2
            error(failure);
        end
    end
end
