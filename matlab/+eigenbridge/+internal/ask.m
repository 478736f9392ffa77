function response = ask(varargin)
    % Make a call as eigenbridge.internal.start does, and wait for its last response.
    [call, guard] = eigenbridge.internal.start(varargin{:}); %#ok<ASGLU>
    response = eigenbridge.internal.receive(call, true);
end
