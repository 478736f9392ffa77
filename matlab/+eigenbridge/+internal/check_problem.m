function check_problem(problem)
    % Refuse anything that is not one problem.
    if ~isscalar(problem) || ~isfield(problem, 'outline')
        eigenbridge.internal.reject(['The problem must come from eigenbridge.minimize, ', ...
                                     'maximize, feasibility or read, or from getlmis.']);
    end
end
