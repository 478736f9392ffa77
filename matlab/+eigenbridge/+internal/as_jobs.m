function jobs = as_jobs(jobs, server)
    % The user's form of decoded Job messages.
    servers = repmat({server}, size(jobs));
    jobs = cell2struct([struct2cell(jobs(:)); servers(:)'], [fieldnames(jobs); {'server'}], 1)';
    for k = 1:numel(jobs)
        jobs(k).detached = logical(jobs(k).detached);
        if strcmp(jobs(k).status, 'unspecified')
            jobs(k).status = '';
        end
        for time = {'started', 'ended'}
            if isempty(jobs(k).(time{1}))
                jobs(k).(time{1}) = NaN;
            end
        end
    end
end
