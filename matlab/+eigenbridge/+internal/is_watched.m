function watched = is_watched(options)
    % Whether any option needs the iterates as they come.
    watched = options.verbose || options.plot || ~isempty(options.on_iterate);
end
