function variables = layouts(id, variables)
    % Remember where a submitted job's variables stand in x, or recall it: [] if unknown.
    persistent ids known latest
    capacity = 10000;
    if isempty(latest)
        [ids, known, latest] = deal({}, {}, 0);
    end
    if nargin > 1
        latest = mod(latest, capacity) + 1;
        ids{latest} = id;
        known{latest} = variables;
    else
        variables = vertcat(known{find(strcmp(ids, id), 1)});
    end
end
