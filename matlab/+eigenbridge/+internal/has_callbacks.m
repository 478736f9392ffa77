function found = has_callbacks(problem)
    % Whether a problem has functions that only this session can evaluate.
    found = isfield(problem, 'callbacks') && ~isempty(problem.callbacks);
end
