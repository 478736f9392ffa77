function result = as_result(result, variables)
    % The user's form of a decoded Result.
    result.history = rmfield(result.history, 'table_row');
    for name = {'duals', 'multipliers'}
        for k = reshape(find(cellfun('isclass', result.(name{1}), 'cell')), 1, [])
            result.(name{1}){k} = eigenbridge.internal.from_parts(result.(name{1}){k});
        end
    end
    result.objective_dual = eigenbridge.internal.from_parts(result.objective_dual);
    result.variables = variables;
end
