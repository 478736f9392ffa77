function result = hinf_norm(system, varargin)
    % EIGENBRIDGE.HINF_NORM  The H-infinity norm of a system, with its peak frequency.
    %
    %   R = EIGENBRIDGE.HINF_NORM(SYSTEM) takes a cell {A, B, C, D}, an ss, a tf or a zpk.
    %   An unstable system has an infinite norm and the status 'failed'.
    %
    %   R = EIGENBRIDGE.HINF_NORM(..., NAME, VALUE, ...) sets options, in any case:
    %     Discrete  whether a cell is in discrete time (false); a model says so itself
    %   and Tol, TimeLimit and Server as for EIGENBRIDGE.SOLVE.
    %
    %   R has the fields of a result of EIGENBRIDGE.SOLVE, and
    %     norm       the norm, which is the objective; NaN if the solve was stopped
    %     bound      a level that the true norm is proved not to exceed; NaN if there is none
    %     frequency  where the gain reaches it, in rad/s, or in rad/sample without a sample
    %                time; it may be Inf, and is NaN without a finite norm
    %
    %   Example:
    %     r = eigenbridge.hinf_norm({[0 1; -1 -0.2], [0; 1], [1 0], 0});
    %     [r.norm, r.frequency]
    %
    %   See also EIGENBRIDGE.MU_BOUND, EIGENBRIDGE.HINF_SYNTHESIS.

    if nargin < 1
        eigenbridge.internal.reject('hinf_norm needs a system.');
    end
    [matrices, sample_time] = eigenbridge.internal.system_matrices(system, 'the system');
    [discrete, pairs] = kind_of_time(sample_time, varargin);
    packed = cellfun(@eigenbridge.internal.pack_matrix, matrices, 'UniformOutput', false);
    problem = struct('outline', 'system_norm{system{a b c d} discrete}', ...
                     'numbers', [vertcat(packed{:}); discrete], ...
                     'bytes', [], 'variables', zeros(0, 2));

    result = eigenbridge.solve(problem, pairs{:});
    result.norm = result.objective;
    result.frequency = result.peak_frequency;
    if ~isempty(sample_time) && sample_time > 0
        result.frequency = result.frequency / sample_time;
    end
end

function [discrete, pairs] = kind_of_time(sample_time, pairs)
    % Octave gives a static gain the sample time -2, which fits either kind.
    known = ~isempty(sample_time) && sample_time ~= -2;
    discrete = known && sample_time ~= 0;
    kept = true(size(pairs));
    for k = 1:2:numel(pairs) - 1
        if strcmpi(eigenbridge.internal.as_text(pairs{k}, 'An option''s name'), 'Discrete')
            asked = pairs{k + 1};
            if ~(isequal(asked, 0) || isequal(asked, 1))
                eigenbridge.internal.reject('Discrete must be true or false.');
            elseif known && asked ~= discrete
                eigenbridge.internal.reject(['Discrete contradicts the system''s sample ', ...
                                             'time, %g.'], sample_time);
            end
            discrete = isequal(asked, 1);
            kept(k:k + 1) = false;
        end
    end
    pairs = pairs(kept);
end
