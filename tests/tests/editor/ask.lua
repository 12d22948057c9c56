-- Opens a file with Smidge's settings for Neovim, types into it, and writes what the editor is told.
-- The file's last line uses a name of its own. TYPED is the start of a built-in name.

local function ask(method)
  local where = vim.lsp.util.make_position_params(0, "utf-16")
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, where, 100000))
  return reply.result
end

local function converse()
  local told = {}
  vim.cmd("edit " .. vim.env.FILE)
  assert(vim.wait(100000, function() return vim.b.smidge_size end))
  told.size = vim.b.smidge_size

  vim.api.nvim_win_set_cursor(0, { vim.fn.line("$"), 2 })
  told.hover = ask("hover").contents.value
  told.definition = ask("definition").range.start

  vim.api.nvim_buf_set_lines(0, -1, -1, false, { vim.env.TYPED })
  assert(vim.wait(100000, function() return #vim.diagnostic.get(0) > 0 end))
  told.diagnostic = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { vim.fn.line("$"), #vim.env.TYPED })
  told.completions = vim.tbl_map(function(item) return item.label end, ask("completion"))
  return told
end

local worked, told = pcall(converse)
io.stdout:write(worked and vim.fn.json_encode(told) or told)
vim.cmd(worked and "qall!" or "cquit!")
