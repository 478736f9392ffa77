function [id, options] = parse_job(words, names)
    % Read a job or its id, and then options. A job's own server is the default.
    if ~isempty(words) && isscalar(words{1}) && all(isfield(words{1}, {'id', 'server'}))
        id = words{1}.id;
        options = eigenbridge.internal.parse_options(words(2:end), names, words{1}.server);
    elseif ~isempty(words) && (ischar(words{1}) || isstring(words{1}))
        id = words{1};
        options = eigenbridge.internal.parse_options(words(2:end), names);
    else
        eigenbridge.internal.reject('Give one job from eigenbridge.submit, or its id as text.');
    end
    id = eigenbridge.internal.as_text(id, 'A job''s id');
end
