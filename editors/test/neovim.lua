-- Works in src/main.ts, and prints what Neovim showed as JSON.

local function eventually(what, read)
  local value
  assert(vim.wait(120000, function()
    value = read()
    return value
  end, 50), 'no ' .. what)
  return value
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function errors()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  return #found > 0 and vim.tbl_map(function(error)
    return ('%d:%d %s'):format(error.lnum + 1, error.col + 1, error.message)
  end, found)
end

local function hover(line, column)
  vim.fn.cursor(line, column)
  vim.lsp.buf.hover()
  local window = eventually('hover', function()
    return vim.b.lsp_floating_preview
  end)
  local text = text_of(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  eventually('end of the hover', function()
    return not vim.b.lsp_floating_preview
  end)
  return text
end

local function completions(line, text)
  vim.fn.setline(line, text)
  local params = vim.lsp.util.make_position_params(0, 'utf-16')
  params.position = { line = line - 1, character = #text }
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/completion', params, 120000))
  vim.cmd('silent undo')
  return vim.tbl_map(function(item)
    return item.label
  end, answer.result.items or answer.result)
end

--- The text of the buffer that `act` leads to, and its file type.
local function visit(line, column, act)
  local source = vim.api.nvim_get_current_buf()
  vim.fn.cursor(line, column)
  act()
  eventually('other buffer', function()
    return vim.api.nvim_get_current_buf() ~= source
  end)
  local shown = { text = text_of(0), filetype = vim.bo.filetype }
  vim.api.nvim_set_current_buf(source)
  return shown
end

local function code_action(title)
  return function()
    vim.lsp.buf.code_action({
      apply = true,
      filter = function(action)
        return action.title == title
      end,
    })
  end
end

local function work()
  local seen = {}
  seen.errors = eventually('errors', errors)
  seen.hover = hover(12, 26)
  seen.definition = visit(2, 12, vim.lsp.buf.definition)
  seen.step = visit(9, 5, code_action('Expand macro by one step'))
  seen.expansion = visit(9, 5, code_action('Expand macro'))
  seen.completions = completions(11, '    [] => names.')
  return seen
end

local succeeded, result = xpcall(work, debug.traceback)
local stream = succeeded and io.stdout or io.stderr
stream:write(vim.json.encode(result))
vim.cmd(succeeded and 'qall!' or 'cquit')
