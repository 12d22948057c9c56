-- Starts `smidge lsp` for Scheme and BASIC files. Copy this to ~/.config/nvim/plugin/.

local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.scm", "*.sld", "*.ms", "*.bas" },
  callback = function(event)
    vim.bo[event.buf].filetype = event.file:match("%.bas$") and "basic" or "scheme"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    local settings = {
      name = "smidge",
      cmd = { "smidge", "lsp" },
      handlers = {
        -- For a status line: %{get(b:, 'smidge_size', '')}
        ["smidge/size"] = function(_, size)
          local text = type(size.text) == "string" and size.text or ""
          vim.b[vim.uri_to_bufnr(size.uri)].smidge_size = text
        end,
      },
    }
    if vim.lsp.start then
      vim.lsp.start(settings, { bufnr = event.buf })
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(settings)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
