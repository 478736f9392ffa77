function result = send_problem(outline, numbers, settings, options, values)
    % Solve a packed problem, with further fields of Options and their values.
    if ~isempty(settings.iterations)
        options = [options, ' max_iterations'];
        values = [values; settings.iterations];
    end
    outline = ['task{', outline, ' options{', options, '}}'];
    response = eigenbridge.internal.ask('Solve', getenv('EIGENBRIDGE_SERVER'), outline, ...
                                        [numbers; values], []);
    result = response.result;
end
